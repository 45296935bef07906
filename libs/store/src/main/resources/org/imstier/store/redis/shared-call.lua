-- ARGV: for each operation its name, the number of its arguments, and those. Returns for each the number of strings in
-- its reply, and those; or '-' and its error.
local replies, at = {}, 1
while at < #ARGV do
  local last = at + 1 + ARGV[at + 1]
  local succeeded, reply = pcall(operations[ARGV[at]], { unpack(ARGV, at + 2, last) })
  if succeeded then
    replies[#replies + 1] = tostring(#reply)
    for _, field in ipairs(reply) do replies[#replies + 1] = field end
  else
    replies[#replies + 1] = '-'
    replies[#replies + 1] = type(reply) == 'table' and reply.err or tostring(reply)
  end
  at = last + 1
end
return replies
