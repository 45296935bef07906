<?xml version="1.0" encoding="UTF-8"?>
<DiameterPeer FQDN="kamailio.ims.test" Realm="ims.test" Vendor_Id="10415" Product_Name="CDiameterPeer"
    AcceptUnknownPeers="0" DropUnknownOnDisconnect="1" Tc="5" Workers="2" QueueLength="512"
    TransactionTimeout="5" SessionsHashSize="64" DefaultAuthSessionTimeout="3600" MaxAuthSessionTimeout="7200">
  <Peer FQDN="master.ims.test" Realm="ims.test" port="3868"/>
  <Acceptor port="13869" bind="127.0.0.10"/>
  <Auth id="16777236" vendor="10415"/>
  <SupportedVendor vendor="10415"/>
  <DefaultRoute FQDN="master.ims.test" metric="10"/>
</DiameterPeer>
