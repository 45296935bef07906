-- KEYS: a hash of each node's report; a sorted set of the nodes by the time of that in ms; and a hash of when each node
-- last said that it reads stored format 2.
local reports, times, readers = KEYS[1], KEYS[2], KEYS[3]
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
