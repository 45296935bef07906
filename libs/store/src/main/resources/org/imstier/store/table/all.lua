-- Returns each key and its record.
return redis.call('HGETALL', KEYS[RECORDS])
