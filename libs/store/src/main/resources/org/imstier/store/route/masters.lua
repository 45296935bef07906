-- KEYS: a hash of master -> 'END-OF-LEASE HOST PORT'. ARGV: nothing; or a master, 'HOST PORT' and the length of its
-- lease in ms. Returns four strings for each master that has had a lease: its name, host, port, and whether it is live.
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
if ARGV[1] then redis.call('HSET', KEYS[1], ARGV[1], string.format('%d %s', now + ARGV[3], ARGV[2])) end

local reply = {}
local all = redis.call('HGETALL', KEYS[1])
for i = 1, #all, 2 do
  local ends, host, port = string.match(all[i + 1], '(%d+) (%S+) (%d+)')
  for _, field in ipairs({ all[i], host, port, tostring(tonumber(ends) > now) }) do reply[#reply + 1] = field end
end
return reply
