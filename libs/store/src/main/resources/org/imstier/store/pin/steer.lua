-- ARGV: an alias, and the PDF that its pin is wanted at. Returns the name of a Steering.
local id = owner(ARGV[1])
local pin = read_pin(id)
if not pin then return { 'NO_PIN' } end
local outcome = steer(pin, ARGV[2])
if outcome == 'MOVED' then write_pin(id, pin) end
return { outcome }
