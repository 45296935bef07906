pCscf: {enabled: false}
gateway: {enabled: false}
master: {allowedPeers: ["*.ims.example"]}
