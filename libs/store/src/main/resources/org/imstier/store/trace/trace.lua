-- The events of one name, or the addresses under which it has more.
local TRACE = KEYS[1]
