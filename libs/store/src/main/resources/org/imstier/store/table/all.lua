-- Returns each key and its record.
return redis.call('HGETALL', RECORDS)
