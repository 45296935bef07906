# DeploymentIT gives the pod 127.60.0.1.
oneProcess: {enabled: true}
podNetworks: [127.0.0.0/8]
pCscf: {core: ["sip:127.60.0.200:5070"], advertisedAddress: 127.60.0.1}
gateway:
  allowedSgsns: [127.0.0.70/32]
  instances: [{name: a, apns: {ims: {ipv4-pool: 127.63.0.0/16}}}]
