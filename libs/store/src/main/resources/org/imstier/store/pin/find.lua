-- ARGV: holders, aliases or 'id:' and a subscriber id. Returns the pin of the first that has one, or nothing.
for _, name in ipairs(ARGV) do
  local id = string.match(name, '^id:(.*)') or owner(name)
  local pin = read_pin(id)
  if pin then
    if settle(pin) then write_pin(id, pin) end
    return describe(id, pin)
  end
end
return {}
