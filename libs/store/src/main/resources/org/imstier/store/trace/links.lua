-- Returns the addresses, the oldest first.
return redis.call('ZRANGE', KEYS[1], 0, -1)
