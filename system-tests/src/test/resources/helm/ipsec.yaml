pCscf:
  ipsec: true
