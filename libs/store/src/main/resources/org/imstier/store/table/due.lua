-- ARGV: a time in ms, and a count. Returns up to that many keys that are due by then.
return redis.call('ZRANGEBYSCORE', KEYS[TIMERS], '0', ARGV[1], 'LIMIT', '0', ARGV[2])
