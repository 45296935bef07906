-- ARGV: how many addresses are kept, for how many ms after the last, the time, and an address.
redis.call('ZADD', TRACE, ARGV[3], ARGV[4])
redis.call('ZREMRANGEBYRANK', TRACE, 0, -ARGV[1] - 1)
redis.call('PEXPIRE', TRACE, ARGV[2])
return {}
