// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

import {Token} from "Token.sol";

contract Vault {
    struct Window {
        uint32 opens;
        uint32 closes;
    }

    struct Policy {
        string label;
        Window[] windows;
        uint224 price;
        bytes4 tag;
        bool enabled;
    }

    struct Workflow {
        string name;
        address owner;
        bytes32 workflowId;
    }

    event LimitSet(address indexed who, uint256 limit);
    event Labelled(string indexed label, uint8[2] indexed pair, int24 indexed step, string note);
    event Transfer(address indexed from, address indexed to, uint256 value);
    event Received(address indexed from, uint256 value, bytes data) anonymous;

    error NotAllowed(address caller);
    error LimitExceeded(uint256 asked, uint256 limit);
    error ZeroOwner();

    bytes32 public constant PAUSER_ROLE = keccak256("PAUSER_ROLE");

    address public owner;
    bool public paused;
    uint256 public fee;
    uint256 public count;
    mapping(address => uint256) public limitOf;
    mapping(bytes32 => mapping(address => bool)) public hasRole;
    address[] private callers;
    bytes private policies = abi.encode(new Policy[](0));
    mapping(bytes32 => Workflow) private workflows;

    modifier only(bool allowed) {
        if (!allowed) revert NotAllowed(msg.sender);
        _;
    }

    constructor(address _owner) payable {
        if (_owner == address(0)) revert ZeroOwner();
        owner = _owner;
        hasRole[0][_owner] = true;
        emit LimitSet(_owner, 0);
    }

    receive() external payable {
        emit Received(msg.sender, msg.value, "");
    }

    fallback(bytes calldata data) external returns (bytes memory) {
        emit Received(msg.sender, 0, data);
        return data;
    }

    function transferOwnership(address newOwner) external only(msg.sender == owner) {
        owner = newOwner;
    }

    function setLimit(address who, uint256 limit) external only(msg.sender == owner) {
        limitOf[who] = limit;
        emit LimitSet(who, limit);
    }

    function setPolicies(Policy[] calldata updates) external only(msg.sender == owner) {
        policies = abi.encode(updates);
    }

    function getPolicies() external view returns (Policy[] memory all, uint8 size) {
        all = abi.decode(policies, (Policy[]));
        size = uint8(all.length);
    }

    function grantRole(bytes32 role, address account) external only(hasRole[0][msg.sender]) {
        hasRole[role][account] = true;
    }

    function pause() external only(hasRole[PAUSER_ROLE][msg.sender]) {
        paused = true;
    }

    function authorize(address caller) external only(msg.sender == owner) {
        callers.push(caller);
    }

    function getAllAuthorizedCallers() external view returns (address[] memory) {
        return callers;
    }

    function setFee(uint256 newFee) external {
        for (uint256 i = 0; i < callers.length; i++) {
            if (callers[i] == msg.sender) {
                fee = newFee;
                return;
            }
        }
        revert NotAllowed(msg.sender);
    }

    function getWorkflowById(bytes32 workflowId) external view returns (Workflow memory) {
        return workflows[workflowId];
    }

    function upsertWorkflow(string calldata name, bytes32 workflowId)
        external
        only(workflows[workflowId].workflowId == 0 || workflows[workflowId].owner == msg.sender)
    {
        workflows[workflowId] = Workflow(name, msg.sender, workflowId);
    }

    function deleteWorkflows(bytes32[] calldata workflowIds) external {
        for (uint256 i = 0; i < workflowIds.length; i++) {
            Workflow storage workflow = workflows[workflowIds[i]];
            if (workflow.workflowId != 0 && workflow.owner != msg.sender) revert NotAllowed(msg.sender);
            delete workflows[workflowIds[i]];
        }
    }

    function deposit() external payable {}

    function withdraw(uint256 amount) external returns (uint256 left) {
        if (amount > limitOf[msg.sender]) revert LimitExceeded(amount, limitOf[msg.sender]);
        left = limitOf[msg.sender] -= amount;
    }

    function pay(Token token, address to, uint256 amount) external {
        token.transfer(to, amount);
        emit Transfer(address(this), to, amount + 1000);
    }

    function add() external {
        count += 1;
    }

    function add(uint8 small, bool twice) external {
        count += twice ? 2 * small : small;
    }

    function add(uint128 large, bool twice) external {
        count += (twice ? 2000 : 1000) * large;
    }

    function label(string calldata text, uint8[2] calldata pair, int24 step) external {
        emit Labelled(text, pair, step, text);
    }

    function check(uint256 divisor) external pure {
        require(divisor != 1, "one is not allowed");
        if (divisor == 2) revert();
        assert(100 / divisor > 0);
    }

    function sweep() external only(msg.sender == owner) {
        (bool sent,) = owner.call{value: address(this).balance}("");
        require(sent);
    }
}
