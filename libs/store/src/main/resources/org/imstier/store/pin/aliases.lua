-- ARGV: aliases. Returns every alias of the pin of the first that has one.
local reply = {}
for _, name in ipairs(ARGV) do
  local pin = read_pin(owner(name))
  if pin then
    for alias in pairs(aliases_of(pin)) do reply[#reply + 1] = alias end
    break
  end
end
return reply
