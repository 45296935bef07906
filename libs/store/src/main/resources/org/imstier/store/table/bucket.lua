-- The places in KEYS of a bucket's keys.
local RECORDS = 1 -- hash: key -> record
local TIMERS = 2  -- sorted set: key, scored by when it is due in ms
local INDEX = 3   -- sorted set: 'SHA-1:KEY' for each term of a record, in their order
