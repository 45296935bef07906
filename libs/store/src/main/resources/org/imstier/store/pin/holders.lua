-- ARGV: an alias, and the prefix of a kind of holder. Returns the holders of that kind that gave this alias.
local alias, prefix = ARGV[1], ARGV[2]
local reply = {}
for _, id in ipairs(owners(alias)) do
  for holder, aliases in pairs(read_pin(id).holders) do
    if starts(holder, prefix) and contains(aliases, alias) then reply[#reply + 1] = string.sub(holder, #prefix + 1) end
  end
end
return reply
