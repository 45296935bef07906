-- ARGV: a PDF, a subscriber id, a session's holder, its aliases, and perhaps the gateway session that it is bound to and
-- the addresses that it was bound by. Returns nothing if the PDF serves that pin, and a claim would find no other.
local id, holder, aliases, beside, addresses = ARGV[2], ARGV[3], ARGV[4], ARGV[5], ARGV[6]
local pin = pin_served_by(ARGV[1], id)
if not pin then return { 'no' } end
if pin.holders[holder] then return {} end

local names = redis.call('HMGET', NAMES, holder, 'res:' .. holder, unpack(addresses or {}))
if names[1] or names[2] then return { 'no' } end
if not beside then return subscriber_of(aliases) == id and {} or { 'no' } end

-- A second subscriber with one of the addresses could be the better match.
local bound = false
for i, address in ipairs(addresses) do
  if (names[i + 2] or id) ~= id then return { 'no' } end
  bound = bound or contains(pin.holders[beside] or {}, address)
end
return bound and {} or { 'no' }
