-- Follows pins.lua. A drained PDF serves only while no other can.
local function serves(pdf, pin)
  if not pin or pin.pdf ~= pdf or not is_live(pdf) then return false end
  if not is_drained(pdf) then return true end
  for _, other in ipairs(redis.call('ZRANGEBYSCORE', LEASES, string.format('(%d', now), '+inf')) do
    if not is_drained(other) then return false end
  end
  return true
end
