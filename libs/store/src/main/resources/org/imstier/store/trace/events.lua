-- Returns the events, in the order in which they were stored.
return redis.call('LRANGE', KEYS[1], 0, -1)
