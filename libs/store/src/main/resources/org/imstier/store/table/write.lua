-- Replaces or deletes a record and its timer, if the record is still the one that the writer has seen.
-- ARGV: the key; what the record begins with, '' for none or '*' for any; the new record, or '' to delete it; when it is
-- due, or ''; the entries that the index gains; and those that it loses.
-- Returns nothing, or else the record that is there.
local key, expected, value, due = ARGV[1], ARGV[2], ARGV[3], ARGV[4]

if expected ~= '*' then
  local stored = redis.call('HGET', KEYS[RECORDS], key) or ''
  -- The writer has changed nothing, or repeats a write whose reply was lost.
  if stored == value then return end
  if stored ~= expected and (expected == '' or string.sub(stored, 1, #expected) ~= expected) then return { stored } end
end

if value == '' then
  redis.call('HDEL', KEYS[RECORDS], key)
else
  redis.call('HSET', KEYS[RECORDS], key, value)
end
if due == '' then
  redis.call('ZREM', KEYS[TIMERS], key)
else
  redis.call('ZADD', KEYS[TIMERS], due, key)
end
for _, entry in ipairs(ARGV[5]) do redis.call('ZADD', KEYS[INDEX], '0', entry) end
for _, entry in ipairs(ARGV[6]) do redis.call('ZREM', KEYS[INDEX], entry) end
