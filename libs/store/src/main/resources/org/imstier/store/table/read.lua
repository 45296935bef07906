-- ARGV: a key. Returns its record, or '' for none.
return { redis.call('HGET', KEYS[RECORDS], ARGV[1]) or '' }
