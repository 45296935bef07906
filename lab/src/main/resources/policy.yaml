# The operator's policy: see docs/reference/policy.md. The PDFs take up a change within about a second.
# ./tier check FILE says whether they would. Remove the first "#" of the lines that you want.

#media:
#  audio: {default: 88 kbps, ceiling: 128 kbps}
#  video: {default: 512 kbps, ceiling: 2 Mbit/s}
#classes:
#  conversational-speech: {qci: 1, arp: 2}
#  conversational: {qci: 2, arp: 4}
#limits:
#  sessions: 8
#  guaranteed-rate: 5 Mbit/s
#revocation:
#  after-session-end: 1 s
#  after-media-removal: 5 s
#profiles:
#  - name: emergency calls
#    apns: [sos]
#    emergency: {always: true}
#  - name: cameras
#    apns: [internet]
#    rules:
#      - {name: cameras, qci: 3, rate: 2 Mbit/s, filters: ["permit out ip from 192.0.2.0/24 to any"]}
#  - name: test handsets
#    imsis: [001010000000001-001010000000099]
#    gateway:
#      ambr: {uplink: 5 Mbit/s, downlink: 20 Mbit/s}
