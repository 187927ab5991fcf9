"""The CEC 2014 suite (Liang, Qu and Suganthan, 2013), on the official data."""
