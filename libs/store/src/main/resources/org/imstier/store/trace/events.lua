-- Returns the events, in the order in which they were stored.
return redis.call('LRANGE', TRACE, 0, -1)
