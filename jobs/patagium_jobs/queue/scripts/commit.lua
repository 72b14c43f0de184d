#!lua flags=allow-oom
-- Accepts each turn's blob if its lease still stands. A job's last one makes it a success.
-- A sweep's turn that ended early gives the `cases` of its piece that are done, and their `fraction`.

local function commit(token, blob, microseconds, cases, fraction)
  local held = call('ZREM', key('leases'), token) == 1
  local job, piece = job_and_piece(token)
  if not (held and job) or job.finished then
    -- This may be the repeat of a commit whose reply was lost.
    return discard(token) and job.status
  end
  if job.analysis ~= 'sweep' then
    finish(job, 'succeeded', 'result', blob, 'progress', '1')
    return job.status
  end

  call('HINCRBY', key('job', job.id), 'spent', microseconds)
  local begun, parts = key('begun', job.id), key('parts', job.id)
  local earlier = call('HGET', begun, piece)
  local written = earlier and earlier .. '\n' .. blob or blob
  if cases ~= '' then
    call('HSET', begun, piece, written, piece .. ' cases', cases)
    advance(job, tonumber(fraction))
    line_up(job, piece, now)
    return job.status
  end

  call('HDEL', begun, piece, piece .. ' cases')
  call('HSET', parts, piece, written)
  advance(job, 0)
  local pieces = tonumber(job.pieces)
  if call('HLEN', parts) < pieces then
    -- Jobs that came during this turn go first.
    call('ZADD', key('ready', job.lane), 'XX', now, job.id)
    return job.status
  end
  local blobs = {}
  for place = 1, pieces do
    blobs[place] = call('HGET', parts, place - 1)
  end
  finish(job, 'succeeded', 'result', table.concat(blobs, '\n'))
  return job.status
end

local statuses = {}
for at = 1, #ARGV, 5 do
  statuses[#statuses + 1] = commit(unpack(ARGV, at, at + 4))
end
return statuses
