-- The keys of the groups.
local RECORDS = KEYS[1] -- hash: name -> group
local NAMES = KEYS[2]   -- hash: 'uri:URI' or 'id:ID' -> name
