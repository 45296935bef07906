-- One bucket of a table.
local RECORDS = KEYS[1] -- hash: key -> record
local TIMERS = KEYS[2]  -- sorted set: key, scored by when it is due in ms
local INDEX = KEYS[3]   -- sorted set: 'SHA-1:KEY' for each term of a record, in their order
