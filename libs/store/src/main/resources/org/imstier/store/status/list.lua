-- Returns two strings for each node: its report, and the age of that in ms.
local reply = {}
local all = redis.call('ZRANGE', times, 0, -1, 'WITHSCORES')
for i = 1, #all, 2 do
  reply[i] = redis.call('HGET', reports, all[i])
  reply[i + 1] = string.format('%d', now - all[i + 1])
end
return reply
