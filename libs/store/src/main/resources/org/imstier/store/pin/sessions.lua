-- ARGV: two bounds as ZRANGEBYLEX takes them, and a count. Returns three strings for each session: its holder, its
-- PDF, and its aliases with spaces between them.
local reply = {}
for _, holder in ipairs(redis.call('ZRANGEBYLEX', SESSIONS, ARGV[1], ARGV[2], 'LIMIT', 0, ARGV[3])) do
  local pin = read_pin(owner(holder))
  for _, field in ipairs({ holder, pin.pdf or '', table.concat(pin.holders[holder], ' ') }) do
    reply[#reply + 1] = field
  end
end
return reply
