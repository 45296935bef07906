-- Replaces or deletes a record and its timer, if the record is still the one that the writer read.
-- Returns an empty array if it is not. An expected version of '*' matches any.
-- After these four arguments come changes to the index: '+' or '-', and an entry.
local records, timers, index = KEYS[1], KEYS[2], KEYS[3]
local key, expected, value, due = ARGV[1], ARGV[2], ARGV[3], ARGV[4]

local stored = redis.call('HGET', records, key) or ''
-- Finding the new value already in place means that this is a repeat of a write whose reply was lost.
if expected ~= '*' and stored ~= expected and stored ~= value then
  return {}
end

if value == '' then
  redis.call('HDEL', records, key)
else
  redis.call('HSET', records, key, value)
end
if due == '' then
  redis.call('ZREM', timers, key)
else
  redis.call('ZADD', timers, due, key)
end
for i = 5, #ARGV do
  local entry = string.sub(ARGV[i], 2)
  if string.sub(ARGV[i], 1, 1) == '+' then
    redis.call('ZADD', index, 0, entry)
  else
    redis.call('ZREM', index, entry)
  end
end
return { 'written' }
