# The soak test at a fiftieth of its length.
soak() { dotnet run -c Release --project bench/Unfazed.Soak -- 200000; }
