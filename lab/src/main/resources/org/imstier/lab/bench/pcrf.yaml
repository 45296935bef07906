# Open5GS's PCRF, with one policy for all of the benchmark's UEs and so no database.
logger: {level: warn}
global:
  max: {ue: 16384}
pcrf:
  freeDiameter: pcrf.conf
  policy:
    - supi_range: [001011000000000-001011999999999]
      session:
        - name: ims
          type: 3
          ambr: {downlink: {value: 4, unit: 2}, uplink: {value: 2, unit: 2}}
          qos: {index: 5, arp: {priority_level: 9, pre_emption_vulnerability: 1, pre_emption_capability: 1}}
          pcc_rule:
            - qos:
                index: 1
                arp: {priority_level: 9, pre_emption_vulnerability: 1, pre_emption_capability: 1}
                mbr: {downlink: {value: 128, unit: 1}, uplink: {value: 128, unit: 1}}
                gbr: {downlink: {value: 128, unit: 1}, uplink: {value: 128, unit: 1}}
