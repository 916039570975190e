// What starting .NET costs.
return 0;
