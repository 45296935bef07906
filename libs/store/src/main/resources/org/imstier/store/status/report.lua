-- ARGV: a node, its report, and for how many ms a silent node is remembered. Returns the nodes that may not be able to
-- read stored format 2: those whose latest report has left no time in 'readers', as an earlier release's does not.
redis.call('HSET', reports, ARGV[1], ARGV[2])
redis.call('ZADD', times, now, ARGV[1])
redis.call('HSET', readers, ARGV[1], string.format('%d', now))
local earlier = {}
local all = redis.call('ZRANGE', times, 0, -1, 'WITHSCORES')
for i = 1, #all, 2 do
  local node, reported = all[i], tonumber(all[i + 1])
  if reported <= now - ARGV[3] then
    redis.call('HDEL', reports, node)
    redis.call('HDEL', readers, node)
    redis.call('ZREM', times, node)
  elseif tonumber(redis.call('HGET', readers, node)) ~= reported then
    earlier[#earlier + 1] = node
  end
end
return earlier
