//! Written by `scripts/generate/tune`.

/// `[series, top]` by genus from 2 on, then for z = 0 and a generic z, then by tier.
pub const PAIR_THRESHOLDS: [[[[f32; 2]; super::PAIR_TIERS.len()]; 2]; super::MEASURED_GENUS - 1] = [
    [[[300.0, 50.0], [300.0, 50.0], [300.0, 50.0], [150.0, 40.0], [40.0, 20.0]]; 2],
    [[[500.0, 50.0], [500.0, 50.0], [300.0, 50.0], [150.0, 40.0], [40.0, 12.0]]; 2],
    [[[500.0, 50.0], [300.0, 50.0], [300.0, 50.0], [150.0, 40.0], [40.0, 12.0]]; 2],
];
