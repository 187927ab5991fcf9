# The centres of k-means clusters; there may be fewer than were asked for
_target_: skerry.initializers.kmeans.KMeans
points_per_member: 5
centres: true
