% SYNTAX:
% data_dod = hmrR_MotionCorrectSparsefilt(data_dod, mlActMan, mlActAuto, turnon)
%
% UI NAME:
% Sparsefilt_Motion_Correction
%
% DESCRIPTION:
% Takes the spikes and level shifts of motion out of optical density, using all the active
% channels together. Run it before any filter. The sparsefilt toolbox must be on the path.
%
% INPUTS:
% data_dod: optical density
% mlActMan: the channels that you left active. The others are neither used nor changed
% mlActAuto: the channels that pruning left active
% turnon: 0 skips this step
%
% OUTPUTS:
% data_dod: the corrected optical density
%
% USAGE OPTIONS:
% Sparsefilt_Motion_Correction: dod = hmrR_MotionCorrectSparsefilt(dod, mlActMan, mlActAuto, turnon)
%
% PARAMETERS:
% turnon: 1
%
% PREREQUISITES:
% Intensity_to_Delta_OD: dod = hmrR_Intensity2OD( intensity )
%
function data_dod = hmrR_MotionCorrectSparsefilt(data_dod, mlActMan, mlActAuto, turnon)
if nargin >= 4 && turnon == 0
    return
end
if isempty(which('sparsefilt_build'))
    error('sparsefilt:invalidArgument', 'add the folder of the sparsefilt toolbox to the path');
end
if nargin < 2 || isempty(mlActMan)
    mlActMan = cell(size(data_dod));
end
if nargin < 3 || isempty(mlActAuto)
    mlActAuto = cell(size(data_dod));
end

corrected = cell(size(data_dod));
for k = 1:numel(data_dod)
    block = data_dod(k);
    ml = block.GetMeasList();
    active = mlAct_CombineIndexLists(mlAct_Initialize(mlActMan{k}, ml), ...
                                     mlAct_Initialize(mlActAuto{k}, ml), ml);
    Y = block.GetDataTimeSeries();
    fs = rate_of(block.GetTime(), Y);
    corrected{k} = sparsefilt.internal.correct_columns(Y, active, fs, sprintf('block %d', k));
end
% The blocks are handles, so none is changed until all have been corrected.
for k = 1:numel(data_dod)
    block = data_dod(k);
    block.SetDataTimeSeries(corrected{k});
end
end

function fs = rate_of(time, Y)
time = double(time);
if numel(time) == 2 && size(Y, 1) > 2
    % SNIRF's short form: the start and the spacing.
    fs = 1 / time(2);
else
    fs = 1 / mean(diff(time));
end
end
