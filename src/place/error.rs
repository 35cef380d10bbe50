//! Why no tag is placed.

#[derive(Debug, thiserror::Error)]
pub(crate) enum PlaceError {
    #[error("most of the drive lies off the map; --pose has to be in the map's frame, which odometry is not")]
    DriveOffMap,
    #[error("the robot does not move in the drive")]
    NoDrive,
    #[error("the map has too little free floor for a route; check --robot-radius and --start, or give --drive")]
    NoRoutes,
    #[error("no straight stretch of wall is in sight of the robot's way; try --on floor, or a longer --range")]
    NoWall,
    #[error(
        "no tag would earn any speed: wherever one could be seen, it is too near a zone for the range, \
         --margin and --slack"
    )]
    NoGain,
}
