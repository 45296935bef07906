-- ARGV: how many events are kept, for how many ms after the last, the time before which none is, and the events.
redis.call('RPUSH', KEYS[1], unpack(ARGV, 4))
redis.call('LTRIM', KEYS[1], -ARGV[1], -1)
redis.call('PEXPIRE', KEYS[1], ARGV[2])
-- Times in UTC sort as their text does.
while (string.match(redis.call('LINDEX', KEYS[1], 0) or '', '"time":"([^"]+)') or ARGV[3]) < ARGV[3] do
  redis.call('LPOP', KEYS[1])
end
return {}
