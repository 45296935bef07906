<?xml version="1.0" encoding="UTF-8"?>
<scenario name="Calls; on a first cue lowers its rate; on a second hangs up">
<send retrans="500"><![CDATA[
INVITE sip:[callee]@ims.test SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:[user]@ims.test>;tag=[pid]
To: <sip:[callee]@ims.test>
Call-ID: [call_id]
CSeq: 1 INVITE
Contact: <sip:[user]@[local_ip]:[local_port]>
Content-Type: application/sdp
Content-Length: [len]

v=0
o=- 1 1 IN IP4 [local_ip]
s=-
c=IN IP4 [local_ip]
t=0 0
m=audio [rtp] RTP/AVP 97
b=AS:38
b=RS:600
b=RR:2000
a=rtpmap:97 AMR/8000
]]></send>
<recv response="100" optional="true"/>
<recv response="180" optional="true"/>
<recv response="200" rrs="true">
  <action>
    <ereg regexp="0004[0-9A-F]+" search_in="hdr" header="P-Media-Authorization:" check_it="true" assign_to="token"/>
    <log message="token [$token]"/>
  </action>
</recv>
<send><![CDATA[
ACK [next_url] SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
[routes]
Max-Forwards: 70
From: <sip:[user]@ims.test>;tag=[pid]
To: <sip:[callee]@ims.test>[peer_tag_param]
Call-ID: [call_id]
CSeq: 1 ACK
Contact: <sip:[user]@[local_ip]:[local_port]>
Content-Length: 0

]]></send>
<nop><action><log message="established"/></action></nop>
<recv request="INFO"/>
<send retrans="500"><![CDATA[
INVITE [next_url] SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
[routes]
Max-Forwards: 70
From: <sip:[user]@ims.test>;tag=[pid]
To: <sip:[callee]@ims.test>[peer_tag_param]
Call-ID: [call_id]
CSeq: 2 INVITE
Contact: <sip:[user]@[local_ip]:[local_port]>
Content-Type: application/sdp
Content-Length: [len]

v=0
o=- 1 2 IN IP4 [local_ip]
s=-
c=IN IP4 [local_ip]
t=0 0
m=audio [rtp] RTP/AVP 97
b=AS:20
b=RS:600
b=RR:2000
a=rtpmap:97 AMR/8000
]]></send>
<recv response="100" optional="true"/>
<recv response="200"/>
<send><![CDATA[
ACK [next_url] SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
[routes]
Max-Forwards: 70
From: <sip:[user]@ims.test>;tag=[pid]
To: <sip:[callee]@ims.test>[peer_tag_param]
Call-ID: [call_id]
CSeq: 2 ACK
Contact: <sip:[user]@[local_ip]:[local_port]>
Content-Length: 0

]]></send>
<nop><action><log message="lowered"/></action></nop>
<recv request="INFO"/>
<send retrans="500"><![CDATA[
BYE [next_url] SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
[routes]
Max-Forwards: 70
From: <sip:[user]@ims.test>;tag=[pid]
To: <sip:[callee]@ims.test>[peer_tag_param]
Call-ID: [call_id]
CSeq: 3 BYE
Contact: <sip:[user]@[local_ip]:[local_port]>
Content-Length: 0

]]></send>
<recv response="200"/>
</scenario>
