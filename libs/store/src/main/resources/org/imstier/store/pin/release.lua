-- ARGV: the holder.
local holder = ARGV[1]
local id = owner(holder)
local pin = read_pin(id)
if pin then
  remove_name(holder, id)
  set_holder(id, pin, holder, nil)
  if next(pin.holders) then
    write_pin(id, pin)
  else
    add_load(pin.pdf, -1)
    redis.call('HDEL', PINS, id)
  end
end
return {}
