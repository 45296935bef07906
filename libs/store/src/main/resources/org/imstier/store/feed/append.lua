-- ARGV: the type of the event, and its data.
add(latest() + 1, ARGV[1], ARGV[2])
return {}
