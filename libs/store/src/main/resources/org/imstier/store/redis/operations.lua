-- Follows the definition of 'modules'. ARGV[1] is one array in MessagePack, which is flat because each table costs. For
-- each sequence it has the number of its operations, and for each of those: a module's number, a function's name, the
-- first and the last of its KEYS, the number of its arguments, and those.
-- Returns one MessagePack array, with two values for each sequence: how many of its operations returned nothing, and
-- what the next returned; or -1 and an error.
local call, loaded, NOTHING = cmsgpack.unpack(ARGV[1]), {}, {}

local function run(at, count)
  for position = 0, count - 1 do
    local module, keys, last = call[at], { unpack(KEYS, call[at + 2], call[at + 3]) }, at + 4 + call[at + 4]
    loaded[module] = loaded[module] or modules[module](keys)
    local reply = loaded[module][call[at + 1]]({ unpack(call, at + 5, last) }, keys)
    if reply and reply[1] then return position, reply end
    at = last + 1
  end
  return count, NOTHING
end

local replies, at = {}, 1
while call[at] do
  local count = call[at]
  local succeeded, position, reply = pcall(run, at + 1, count)
  if not succeeded then position, reply = -1, type(position) == 'table' and position.err or tostring(position) end
  replies[#replies + 1] = position
  replies[#replies + 1] = reply
  at = at + 1
  for _ = 1, count do at = at + 5 + call[at + 4] end
end
return cmsgpack.pack(replies)
