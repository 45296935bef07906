-- ARGV: a PDF, a subscriber id, and perhaps a holder. Returns nothing if the PDF serves that pin and the holder has it.
local pin = read_pin(ARGV[2])
if not serves(ARGV[1], pin) or (ARGV[3] and not pin.holders[ARGV[3]]) then return { 'no' } end
