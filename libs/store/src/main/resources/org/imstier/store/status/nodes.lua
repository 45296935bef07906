-- KEYS: a hash of each node's report, and a sorted set of the nodes by the time of that in ms.
local reports, times = KEYS[1], KEYS[2]
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
