-- ARGV: the number of the last event that the reader has, and a count. Returns the number of the latest event, then
-- the number, type and data of each that follows the reader's; or that first number alone if any has been lost.
local after, last = tonumber(ARGV[1]), latest()
local reply = { string.format('%d', last) }
local entries = after < last and redis.call('XRANGE', FEED, string.format('%d', after + 1), '+', 'COUNT', ARGV[2]) or {}
if entries[1] and (number_of(entries[1]) ~= after + 1 or entries[1][2][2] == 'start') then return reply end
for _, entry in ipairs(entries) do
  for _, field in ipairs({ string.format('%d', number_of(entry)), entry[2][2], entry[2][4] }) do
    reply[#reply + 1] = field
  end
end
return reply
