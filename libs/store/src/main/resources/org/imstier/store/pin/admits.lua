-- ARGV: a PDF, a subscriber id, a session's holder, its addresses, its IMSI or '', and perhaps the gateway session that it
-- is bound to. Returns nothing if the PDF serves that pin, and a claim could find no other.
local id, holder, addresses, imsi, beside = ARGV[2], ARGV[3], ARGV[4], ARGV[5], ARGV[6]
local pin = read_pin(id)
if not serves(ARGV[1], pin) or (imsi ~= '' and imsi ~= pin.imsi) then return { 'no' } end
if pin.holders[holder] then return end

local names = redis.call('HMGET', NAMES, holder, 'res:' .. holder, imsi, unpack(addresses))
if names[1] or names[2] or (names[3] or id) ~= id then return { 'no' } end

local found = false
for i, address in ipairs(addresses) do
  local ids = names[i + 3]
  -- An address leads to its newest owner, but any other could have the better gateway session.
  if ids and (beside and ids or string.sub(ids, -#id)) ~= id then return { 'no' } end
  found = found or (ids and (not beside or contains(pin.holders[beside] or {}, address)))
end
if not found then return { 'no' } end
