-- ARGV: a subscriber id, a session's holder, and its aliases. It follows admits.lua in the same script.
local id, holder, aliases = ARGV[1], ARGV[2], ARGV[3]
local pin = read_pin(id)
if not pin.holders[holder] then
  redis.call('HSET', NAMES, holder, id)
  redis.call('ZADD', SESSIONS, '0', holder)
end
set_holder(id, pin, holder, aliases)
write_pin(id, pin)
