-- ARGV: a node, its report, and for how many ms a silent node is remembered.
redis.call('HSET', reports, ARGV[1], ARGV[2])
redis.call('ZADD', times, now, ARGV[1])
for _, node in ipairs(redis.call('ZRANGEBYSCORE', times, '-inf', now - ARGV[3])) do
  redis.call('HDEL', reports, node)
  redis.call('ZREM', times, node)
end
return {}
