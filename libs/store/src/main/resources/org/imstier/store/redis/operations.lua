-- Follows the definition of 'modules'. ARGV[1] is an array of sequences in MessagePack, and each is an array of
-- operations: a module's number, the first and the last of its KEYS, a function's name, and its arguments.
-- Returns one MessagePack array, with two values for each sequence: how many of its operations returned nothing, and
-- what the next returned; or -1 and an error.
local instances = {}

local function run(sequence)
  for position, operation in ipairs(sequence) do
    local first = operation[2]
    instances[first] = instances[first] or modules[operation[1]]({ unpack(KEYS, first, operation[3]) })
    local reply = instances[first][operation[4]](operation[5])
    if reply[1] then return position - 1, reply end
  end
  return #sequence, {}
end

local replies = {}
for i, sequence in ipairs(cmsgpack.unpack(ARGV[1])) do
  local succeeded, position, reply = pcall(run, sequence)
  if not succeeded then position, reply = -1, type(position) == 'table' and position.err or tostring(position) end
  replies[2 * i - 1], replies[2 * i] = position, reply
end
return cmsgpack.pack(replies)
