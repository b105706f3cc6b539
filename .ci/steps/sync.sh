# SyncContacts with its whole ten-second outage, in both modes. They mostly wait, so they run side by side.

sync_sample() {
  dotnet build samples/SyncContacts
  timeout 120 dotnet run --no-build --project samples/SyncContacts -- --bulk > "$scratch/bulk.log" &
  local bulk=$!
  timeout 120 dotnet run --no-build --project samples/SyncContacts > "$scratch/single.log"
  wait "$bulk"
  expect_synced "$scratch/single.log" 8
  expect_synced "$scratch/bulk.log" 4
}

# expect_synced LOG CALLS_IN_FLIGHT
expect_synced() {
  expect "2970 succeeded, 30 failed" "$1"
  expect "The server stored 2970 contacts with 0 duplicates, refused 30" "$1"
  expect "Paused:" "$1"
  tail -n 1 "$1"
  [ "$(sed -n 's/.* \([0-9]*\) met the outage.*/\1/p' "$1")" -le $(($2 + 10)) ]
}
