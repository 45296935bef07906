-- ARGV: a holder, and an alias that it gave. Returns one element if that alias now leads to another subscriber.
local id = owner(ARGV[1])
if id and owner(ARGV[2]) ~= id then return { 'displaced' } end
return {}
