-- Returns the addresses, the oldest first.
return redis.call('ZRANGE', TRACE, 0, -1)
