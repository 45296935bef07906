-- ARGV: fields of NAMES. Returns the group of the first that has one, or nothing.
for _, field in ipairs(ARGV) do
  local name = redis.call('HGET', NAMES, field)
  if name then return { redis.call('HGET', RECORDS, name) } end
end
return {}
