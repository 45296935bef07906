-- ARGV: the events; how many are kept, and for how many ms after the last; and the time before which none is, as text
-- and in seconds.
if redis.call('RPUSH', KEYS[1], unpack(ARGV[1])) > ARGV[2] then redis.call('LTRIM', KEYS[1], -ARGV[2], -1) end
redis.call('PEXPIRE', KEYS[1], ARGV[3])

local function has_expired(event)
  -- In format 1, times in UTC sort as their text does.
  if string.sub(event, 1, 1) == '{' then return string.match(event, '"time":"([^"]+)') < ARGV[4] end
  -- In format 2 the time is the first component. A timestamp ends with its seconds, after 2 octets or after 6.
  return struct.unpack('>I4', event, string.byte(event, 13) == 0xd6 and 15 or 19) < ARGV[5]
end

local oldest = redis.call('LINDEX', KEYS[1], '0')
while oldest and has_expired(oldest) do
  redis.call('LPOP', KEYS[1])
  oldest = redis.call('LINDEX', KEYS[1], '0')
end
return {}
