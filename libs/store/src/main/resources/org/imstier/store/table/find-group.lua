-- KEYS: as in put-group.lua. ARGV: fields of the second. Returns the group of the first that has one, or nothing.
for _, field in ipairs(ARGV) do
  local name = redis.call('HGET', KEYS[2], field)
  if name then return { redis.call('HGET', KEYS[1], name) } end
end
return {}
