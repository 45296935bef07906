-- Returns eight strings for each PDF that has ever had a lease: its name, whether it is live and drained, its pins,
-- its weight, its Diameter port, and the digest and the fault of its policy file.
local reply = {}
for _, pdf in ipairs(redis.call('HKEYS', URLS)) do
  local offer = offer_of(pdf)
  local row = {
    pdf, tostring(is_live(pdf)), tostring(is_drained(pdf)), redis.call('HGET', LOAD, pdf) or '0',
    tostring(offer.weight), offer.port or '', offer.policy or '', offer.fault or '',
  }
  for _, field in ipairs(row) do reply[#reply + 1] = field end
end
return reply
