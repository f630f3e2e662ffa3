// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

library Scale {
    function twice(uint256 n) external pure returns (uint256) {
        return 2 * n;
    }
}

interface IMeter {
    function measure(uint256 length) external pure returns (uint256);
}

/// @title Measures things
/// @notice Lengths < 2^255 only; ends */ no comment, and \u000a is no line break.
contract Meter is IMeter {
    /// @notice A length was noted.
    /// @param length in {metres}
    event Noted(uint256 length);

    /// @notice Doubles a length.
    /// @dev The work is done by a linked library.
    /// @param length the length & nothing else
    /// @return the doubled length
    function measure(uint256 length) external pure returns (uint256) {
        return Scale.twice(length);
    }
}
