<?xml version="1.0" encoding="UTF-8"?>
<scenario name="Registers, and answers a digest challenge if there is one">
<send retrans="500"><![CDATA[
REGISTER sip:ims.test SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:[user]@ims.test>;tag=[pid]
To: <sip:[user]@ims.test>
Call-ID: [call_id]
CSeq: 1 REGISTER
Contact: <sip:[user]@[local_ip]:[local_port]>
Expires: 600
Content-Length: 0

]]></send>
<recv response="200" optional="true" next="registered"/>
<recv response="401" auth="true">
  <action>
    <ereg regexp=".+" search_in="hdr" header="WWW-Authenticate:" check_it="true" assign_to="challenge"/>
    <log message="challenge [$challenge]"/>
  </action>
</recv>
<send retrans="500"><![CDATA[
REGISTER sip:ims.test SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:[user]@ims.test>;tag=[pid]
To: <sip:[user]@ims.test>
Call-ID: [call_id]
CSeq: 2 REGISTER
Contact: <sip:[user]@[local_ip]:[local_port]>
[authentication username=lab password=lab]
Expires: 600
Content-Length: 0

]]></send>
<recv response="200"/>
<label id="registered"/>
</scenario>
