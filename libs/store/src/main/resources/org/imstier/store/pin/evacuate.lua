-- ARGV: a drained PDF, and where the last step ended. Moves some of its pins, and returns where this step ended.
local step = redis.call('HSCAN', PINS, ARGV[2], 'COUNT', 500)
for i = 1, #step[2], 2 do
  local pin = cjson.decode(step[2][i + 1])
  if pin.pdf == ARGV[1] and settle(pin) then write_pin(step[2][i], pin) end
end
return { step[1] }
