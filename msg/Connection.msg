# A passage between two regions.

string source
string target
bool one_way  # True: passable from source to target only.
