-- ARGV: an alias, and the PDF that its pin is wanted at. Returns the name of a Steering.
local id, pdf = owner(ARGV[1]), ARGV[2]
local pin = read_pin(id)
if not pin then return { 'NO_PIN' } end
if not is_live(pdf) then return { 'NOT_LIVE' } end
if pin.pdf == pdf then return { 'ALREADY_THERE' } end
for holder in pairs(pin.holders) do
  if string.sub(holder, 1, 3) == 'af:' then return { 'IN_A_CALL' } end
end
move(pin, pdf)
write_pin(id, pin)
return { 'MOVED' }
