apiVersion: v2
name: ims-tier
description: "An IMS policy tier: P-CSCF, master PDF, PDFs, token service and GGSN adapter"
type: application
version: 0.1.0
appVersion: 0.1.0
