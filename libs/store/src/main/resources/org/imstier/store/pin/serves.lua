-- ARGV: a PDF, a subscriber id, and perhaps a holder. Returns nothing if the PDF serves that pin and the holder has it.
local pin = pin_served_by(ARGV[1], ARGV[2])
if pin and (not ARGV[3] or pin.holders[ARGV[3]]) then return {} end
return { 'no' }
