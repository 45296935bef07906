-- ARGV: the name, and the group as it is stored; or nothing in its place, to delete it.
-- Returns nothing; 'raced' if the name has another id by now; or 'taken' and the group that has the URI.
local name, stored = ARGV[1], ARGV[2]
local old = redis.call('HGET', RECORDS, name)
old = old and cjson.decode(old).record
local new = stored and cjson.decode(stored).record

if new then
  if old and old.id ~= new.id then return { 'raced' } end
  local owner = redis.call('HGET', NAMES, 'uri:' .. new.uri)
  if owner and owner ~= name then return { 'taken', owner } end
end
if old then
  redis.call('HDEL', RECORDS, name)
  redis.call('HDEL', NAMES, 'uri:' .. old.uri, 'id:' .. old.id)
end
if new then
  redis.call('HSET', RECORDS, name, stored)
  redis.call('HSET', NAMES, 'uri:' .. new.uri, name, 'id:' .. new.id, name)
end
return {}
