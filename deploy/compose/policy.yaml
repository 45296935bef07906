# The operator's policy, which the PDFs reload when it changes. See docs/reference/policy.md.
