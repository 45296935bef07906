-- ARGV: an unused subscriber id, the holder, then its aliases.
-- Returns 'new' or 'known' for the holder, then the pin.
local unused_id, holder = ARGV[1], ARGV[2]
local aliases = { unpack(ARGV, 3) }

local function first_of_kind(names, kind)
  for _, name in ipairs(names) do
    if string.sub(name, 1, #kind) == kind then return name end
  end
end

local imsi, address = first_of_kind(aliases, 'imsi:'), first_of_kind(aliases, 'ip:')

-- An IMSI or an address tells one UE from another. A number or an identity may be shared by several, and decides
-- only when there is nothing else.
local function subscriber()
  local id = imsi and owner(imsi)
  if id then return id end
  id = address and owner(address)
  local last_imsi = id and read_pin(id).imsi
  -- An address that arrives with another IMSI has changed hands.
  if id and not (imsi and last_imsi and imsi ~= last_imsi) then return id end
  if imsi or address then return nil end
  for _, alias in ipairs(aliases) do
    id = owner(alias)
    if id then return id end
  end
end

local known = owner(holder)
-- A registration is named by its address and port, so it follows an address that has changed hands. A session stays
-- where its state is.
if known and string.sub(holder, 1, 4) == 'reg:' and address and owner(address) ~= known then
  release(holder)
  known = nil
end
local id = known or subscriber() or unused_id
local pin = read_pin(id) or { format = 1, holders = {} }
if not known then add_name(holder, id) end
-- A later request of a session need not name the UE again.
if #aliases > 0 or not known then set_holder(id, pin, holder, aliases) end
pin.imsi = imsi or pin.imsi
settle(pin)
write_pin(id, pin)

local reply = describe(id, pin)
table.insert(reply, 1, known and 'known' or 'new')
return reply
