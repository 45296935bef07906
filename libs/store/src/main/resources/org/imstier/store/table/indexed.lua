-- ARGV: two bounds as ZRANGEBYLEX takes them. Returns the entries of the index between them.
return redis.call('ZRANGEBYLEX', KEYS[INDEX], ARGV[1], ARGV[2])
